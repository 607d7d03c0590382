#!/usr/bin/env bash
# Makes up station.csv and track.csv, the data of the guides, from known models. Set CYL if the tool is not on the path as 'cyl'.
set -euo pipefail
export LC_ALL=C TZ=UTC
cyl=${CYL:-cyl}
cd "$(dirname "$0")"

# The hour so many hours after 1 March 2024, which is good until the end of May.
clock='function clock(hours,  day, month) {
  day = int(hours / 24); month = day < 31 ? 3 : day < 61 ? 4 : 5
  return sprintf("2024-%02d-%02d %02d:00", month, day + 1 - (month == 3 ? 0 : month == 4 ? 31 : 61), hours % 24)
}'

# Ninety days of hourly winds, written to 10 degrees and whole knots. Winds up to 2 knots are calm, half of those of 3 knots are
# variable, and the logger is off for a day.
"$cyl" simulate --model WeiSSVM --parameters alpha=2,beta=0.15,mu=-2,kappa=0.8,lambda=0.4 \
  -n 2160 --correlation 0.7 --rounded 10,1 --unit deg --calm 2.5 --seed 2 | awk -F, "$clock"'
  NR == 1 { print "time,wind_dir,wind_speed_kt"; next }
  NR > 1000 && NR <= 1024 { next }
  { print clock(NR - 2) "," ($2 == 0 ? 0 : $2 == 3 && NR % 2 ? "VRB" : ($1 + 359) % 360 + 1) "," $2 }' >station.csv

# Two animals that forage in short, tortuous steps and travel in long, straight ones, with a position in metres every four hours.
states=alpha1=1.3,beta1=0.013,mu1=3,kappa1=0.5,alpha2=2.5,beta2=0.003,mu2=0,kappa2=2.5,move1to2=0.08,move2to1=0.2
{
  echo "animal,time,easting,northing"
  for animal in 1 2; do
    "$cyl" simulate --model GammaVonMises:hmm2 --parameters $states -n 400 --seed $animal | awk -F, -v animal=$animal "$clock"'
      NR > 1 {
        printf "deer%d,%s,%.1f,%.1f\n", animal, clock(4 * (NR - 2)), 500000 + 9000 * animal + x, 5200000 + y
        heading += $1; x += $2 * cos(heading); y += $2 * sin(heading)
      }'
  done
} >track.csv
