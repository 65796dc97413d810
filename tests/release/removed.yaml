# Patterns of names that a release offered, each with the words of its row in CHANGELOG.md.
--against: "`lrp bench --against`"
release: "`lrp bench release`"
window_*: "`window_`"
barred_*: "`barred_`"
sparse_*: "`sparse_`"
blink_rate: "`blink_rate`"
split_growth: "`split_growth`"
heat_spread: "`heat_spread`"
