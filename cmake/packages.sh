# The Debian 12 packages that ibim needs, and how `run` and `.ci/run` install them.

build_packages=(
  g++ cmake ninja-build
  libdeal.ii-dev openmpi-bin libopenblas-dev libhwy-dev libeigen3-dev libnanoflann-dev libboost-dev
  libvtk9-dev libteem-dev libnifti2-dev zlib1g-dev libpng-dev libtiff-dev
  libcli11-dev nlohmann-json3-dev
  libgtest-dev libgmock-dev libbenchmark-dev
)

# For the Python package, for pip to build it, and for its tests.
python=/usr/bin/python3
python_packages=(
  python3-dev pybind11-dev python3-numpy python3-scipy python3-mpi4py python3-pytest
  python3-venv python3-pip python3-setuptools python3-wheel
)

install_packages() {
  # Elsewhere than on Debian and its kin, CMake says what is missing.
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Some packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2 </dev/null
}
