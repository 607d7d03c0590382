#!/usr/bin/env bash
# The NetCDF reader against Debian's netCDF4, and its refusals under a cap on memory.
set -euo pipefail
source .ci/lib.sh
need_packages python3-netcdf4 netcdf-bin flake8 mypy
mkdir "$WORK/netcdf"
/usr/bin/python3 -m flake8 --max-line-length 120 .ci/same_as_netcdf4.py
/usr/bin/python3 -m mypy --strict --allow-untyped-calls --ignore-missing-imports --no-error-summary --cache-dir "$WORK/mypy" .ci/same_as_netcdf4.py
/usr/bin/python3 .ci/same_as_netcdf4.py "$CYL" "$WORK/netcdf" 2>"$WORK/netcdf.log" || fail "$(tail -20 "$WORK/netcdf.log")"
cd "$WORK/netcdf"

# refused FILE CAUSE: with a heap of 256 MB.
refused() {
  local status=0
  DOTNET_GCHeapHardLimit=0x10000000 timeout 20 "$CYL" compare "$1" --angle dir --value speed 2>refusal.log || status=$?
  [ $status = 2 ] && grep -q "$2" refusal.log || fail "$1 is not refused with '$2': $(cat refusal.log)"
}

# made FILE ROWS ATTRIBUTES DATA
made() {
  ncgen -k nc4 -o "$1" <<<"netcdf made { dimensions: row = $2; variables: float dir(row); float speed(row); $3 data: $4 }"
}

numbers=$(seq -s, 100)
made huge.nc 2000000000 'dir:_ChunkSizes = 1000; speed:_ChunkSizes = 1000;' ''
made sparse.nc 150000000 'dir:_ChunkSizes = 1000; speed:_ChunkSizes = 1000;' ''
made big-endian.nc 100 'speed:_Endianness = "big";' "dir = $numbers; speed = $numbers;"
head -c 3000 case0.nc >short-classic.nc
head -c 9000 case4.nc >short-hdf.nc
/usr/bin/python3 -c "
import netCDF4
with netCDF4.Dataset('szip.nc', 'w') as data:
    data.createDimension('row', 1000)
    for name in 'dir', 'speed':
        data.createVariable(name, 'f4', 'row', compression='szip', szip_coding='nn')[:] = range(1000)"
refused huge.nc 'limit of'
refused sparse.nc 'cannot hold'
refused big-endian.nc 'nccopy'
refused szip.nc 'nccopy'
refused short-classic.nc 'cut short'
refused short-hdf.nc 'cut short'
