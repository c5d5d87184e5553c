// What a screen is told. ../screens/settings.ts describes each field, and lists them in this order.
typedef struct {
  double bound, counted, tiled, folds, records, entry_values, bank_bytes, positive, negative, run, error;
  double program_words, bank_start, table_start, first_place, lanes, planes, gappy;
  double train_bar, winning_gain, reach, relief, least_high, least_sure_high;
  double least_cell, most_per_df, share_per_df, df_per_doubling, slack, per_square, affected, centre, per_share, drift, per_deviance;
} Settings;
