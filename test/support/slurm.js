// A real Slurm of one node, on loopback, with its configuration and state in a temporary folder.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { start, until } from './processes.js';
import { ENV, sh, succeeds } from './shell.js';

/** Slurm accepts array indexes below this. */
export const MAX_ARRAY_SIZE = 4;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=gmdr
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MessageTimeout=100
BatchStartTimeout=300
MinJobAge=3600
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=main Nodes=node Default=YES State=UP
PartitionName=long Nodes=node State=UP
`;
}

/** Starts Slurm before the tests of the enclosing `describe`, and stops it after them. */
export function useSlurm() {
  const daemons = [];
  let folder;
  let isUp = false;
  const slurm = {
    /** What a command needs in its environment to reach this Slurm. */
    env: {},
    drained: () =>
      until('the queue is empty', async () => (await succeeds('squeue -h', folder, slurm.env)).stdout === ''),
    /** Every job so far, oldest first, as { id, name, state, threads, time, memory, queue }. */
    async jobs() {
      const { stdout } = await succeeds('squeue -h -r -t all -S i -o "%i %j %T %C %l %m %P"', folder, slurm.env);
      return stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => {
          const [id, name, state, threads, time, memory, queue] = line.split(' ');
          return { id, name, state, threads: Number(threads), time, memory, queue };
        });
    },
  };

  before('start Slurm', async () => {
    folder = mkdtempSync(join(tmpdir(), 'gmdr-slurm-'));
    // munged insists that everyone can reach its socket.
    chmodSync(folder, 0o755);
    for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
    writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
    writeFileSync(join(folder, 'slurm.conf'), configuration(folder, await freePorts(2)));
    Object.assign(slurm.env, {
      SLURM_CONF: join(folder, 'slurm.conf'),
      PATH: `${ENV.PATH}${delimiter}/usr/sbin`,
      USER: userInfo().username,
    });
    const daemon = (command) => daemons[daemons.push(start(`exec ${command}`, folder, slurm.env)) - 1];
    const files =
      '--socket="$PWD/munge.socket" --key-file="$PWD/munge.key" --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed"';
    await daemon(`munged -F ${files}`).until('munge listens', () => existsSync(join(folder, 'munge.socket')));
    const says = (command, text) => async () => (await sh(command, folder, slurm.env)).stdout.includes(text);
    await daemon('slurmctld -D').until('the controller answers', says('scontrol ping', 'is UP'));
    await daemon('slurmd -D -N node').until('the node is idle', says('sinfo -h -o %T', 'idle\n'));
    isUp = true;
  });

  after('stop Slurm', async () => {
    try {
      // A job's own daemon would outlive slurmd.
      if (isUp) await succeeds('scancel --user "$USER"', folder, slurm.env).then(slurm.drained);
    } finally {
      for (const each of daemons.reverse()) {
        each.signal('SIGKILL');
        await each.ended;
      }
      rmSync(folder, { recursive: true, force: true });
    }
  });
  return slurm;
}
