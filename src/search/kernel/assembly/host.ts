/** Copies a SNP's packed calls into the kernel's memory. */
export declare function fetchSnp(snp: usize, target: usize): void;
