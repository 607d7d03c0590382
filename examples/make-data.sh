#!/usr/bin/env bash
# Makes up the data of the guides from known models. Set CYL if the tool is not on the path as 'cyl'.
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

# A collar that takes a position about every hour, and on every third day three more in between, which lie on the way. At
# rest it often repeats its position exactly. The habitat goes by the easting.
states=alpha1=1.5,beta1=0.06,mu1=3,kappa1=0.7,zero1=0.3,alpha2=3,beta2=0.01,mu2=0,kappa2=3,zero2=0.01,move1to2=0.07,move2to1=0.1
"$cyl" simulate --model GammaVonMises:hmm2 --parameters $states -n 720 --seed 5 | awk -F, "$clock"'
  function fix(hour, minute, share,  stamp, east) {
    stamp = clock(hour); sub(/00$/, sprintf("%02d", minute), stamp); east = x + share * $2 * cos(heading)
    printf "%s,%.1f,%.1f,%s\n", stamp, 500000 + east, 5200000 + y + share * $2 * sin(heading), sin(east / 400) < 0 ? "forest" : "open"
  }
  NR == 1 { print "time,easting,northing,habitat"; next }
  {
    hour = NR - 2; heading += $1
    fix(hour, hour * 7 % 5, 0)
    if (int(hour / 24) % 3 == 1) for (part = 1; part <= 3; part++) fix(hour, 15 * part, part / 4)
    x += $2 * cos(heading); y += $2 * sin(heading)
  }' >collar.csv

# Sixty days of hourly winds at a coast. The sea breeze turns the wind and strengthens it in the afternoon, and so does warmth.
awk "$clock"' BEGIN {
  print "time,temp"
  for (hour = 0; hour < 1440; hour++) printf "%s,%.1f\n", clock(hour), 14 + 4 * sin(hour / 53) + 2 * sin(hour / 17)
}' >given.csv
"$cyl" simulate --model 'WeiSSVM[value ~ temp + daily(1); angle ~ daily(1)]' --given given.csv --unit deg --seed 3 --parameters \
  "alpha=2.2,beta=0.25,mu=4,kappa=0.9,lambda=0.3,value~temp=0.04,value~daily.cos1=-0.15,value~daily.sin1=-0.15,angle~daily.cos1=0.3,angle~daily.sin1=0.2" |
  paste -d, given.csv - | awk -F, '
  NR == 1 { print "time,temp,wind_dir,wind_speed"; next }
  { printf "%s,%s,%.1f,%.2f\n", $1, $2, $3, $4 }' >coast.csv
rm given.csv

# Twenty days of winds on a sea of 12 by 5 points, with land in the north-east. In the west the speed does not depend on
# the direction. Eastward it does so ever more, and the wind grows and veers. It needs ncgen, from Debian's netcdf-bin.
for point in $(seq 0 59); do
  "$cyl" simulate --model WeiSSVM -n 480 --seed $((point + 1)) --unit deg --parameters "$(awk -v point="$point" 'BEGIN {
    east = point % 12; printf "alpha=2.2,beta=%g,mu=%g,kappa=%g,lambda=0.6", 0.16 - 0.004 * east, 3 + 0.2 * east, east < 4 ? 0 : 0.15 * (east - 3)
  }')" | tail -n +2
done | awk -F, '
  function list(name, values,  i) {
    printf "%s =", name
    for (i = 0; i < 60 * 480; i++) printf "%s %s", i ? "," : "", (i % 60 % 12 - int(i % 60 / 12) > 8 ? "_" : values[i % 60 * 480 + int(i / 60)])
    print ";"
  }
  { angle[NR - 1] = int(10 * $1 + 0.5); speed[NR - 1] = int(100 * $2 + 0.5) }
  END {
    print "netcdf sea { dimensions: time = 480; latitude = 5; longitude = 12; variables:"
    print "int time(time); time:units = \"hours since 2024-03-01\"; float latitude(latitude); float longitude(longitude);"
    print "short dir(time, latitude, longitude); dir:standard_name = \"wind_from_direction\"; dir:units = \"degree\"; dir:scale_factor = 0.1;"
    print "short speed(time, latitude, longitude); speed:standard_name = \"wind_speed\"; speed:units = \"m s-1\"; speed:scale_factor = 0.01;"
    printf "data: latitude = 57, 56, 55, 54, 53; longitude = 357, 358, 359, 0, 1, 2, 3, 4, 5, 6, 7, 8; time = 0"
    for (hour = 1; hour < 480; hour++) printf ", %d", hour
    print ";"
    list("dir", angle); list("speed", speed)
    print "}"
  }' | ncgen -o sea.nc
