# Functions for .ci/run, its steps and benchmarks/run. Source it from the repository's root.

# The commits that count as released, oldest first.
RELEASES=(bb73d83 3e33394)

# unpack_release COMMIT FOLDER
unpack_release() {
  mkdir -p "$2"
  git archive "$1" | tar -x -C "$2"
}

# release_source COMMIT: prints the folder of its source, or records a skip and fails if the clone lacks the commit.
release_source() {
  if ! git cat-file -e "$1^{commit}" 2>/dev/null; then
    skip "the checks against release $1 (the clone lacks its history)" >&2
    return 1
  fi
  [ -d "$WORK/release-$1" ] || unpack_release "$1" "$WORK/release-$1"
  echo "$WORK/release-$1"
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of these Debian packages that are missing.
need_packages() {
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# install_tool CHECKOUT PACKAGES FOLDER [PACK OPTION...]: packs the tool from a checkout, and installs it from those packages alone.
install_tool() {
  dotnet pack "$1/src/Cyl.Cli" -c Release -o "$2" -v quiet "${@:4}"
  dotnet tool install Cyl.Tool --tool-path "$3" --source "$2" >/dev/null
}

# without_dotnet COMMAND...: runs it with .NET's folder covered, or where the kernel forbids that, only off the path.
without_dotnet() {
  local folder bare=(env -u DOTNET_ROOT -u DOTNET_HOST_PATH)
  folder=$(dirname "$(readlink -f "$(command -v dotnet)")")
  if unshare --mount --map-root-user true 2>/dev/null; then
    "${bare[@]}" unshare --mount --map-root-user /bin/sh -c 'mount -t tmpfs none "$0" && exec "$@"' "$folder" "$@"
  else
    skip "covering .NET's folder (no mount namespace)" >&2
    "${bare[@]}" PATH=/nonexistent "$@"
  fi
}

# Leaves out some of a step, which the last line of .ci/run then names.
skip() {
  echo "skipped: $*"
  echo "$*" >>"$WORK/skipped"
}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
