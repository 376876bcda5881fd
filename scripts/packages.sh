# shellcheck shell=bash
# What the project needs, and how the other scripts get it. Source this.
#
# TRAILBOUND_PACKAGES says where it comes from: apt (the default on Debian 12), conda (the default
# elsewhere), or system, which installs nothing and leaves PATH, CC and PKG_CONFIG_PATH to you.
# shellcheck disable=SC2034  # The lists and variables are used by those scripts.

build_packages=(
  g++ pkg-config bazel-bootstrap bazel-rules-java bazel-skylib default-jdk-headless
  libabsl-dev libboost-container-dev coinor-libclp-dev liblapack-dev libgfortran-12-dev
  zlib1g-dev liblzma-dev libbz2-dev rapidjson-dev
)
test_packages=(
  "${build_packages[@]}" python3-dev python3-venv pybind11-dev
  libgtest-dev libgmock-dev libgecode-dev libopenmpi-dev openmpi-bin minizinc time cmake make git
)
lint_packages=("${test_packages[@]}" clang-22 clang-format-14 clang-tidy-22 shellcheck)

cache=${XDG_CACHE_HOME:-$HOME/.cache}/trailbound
environment_files=$(cd "$(dirname "${BASH_SOURCE[0]}")/../packaging" && pwd)

conda_program() {
  type -P "${MAMBA_EXE:-micromamba}" || type -P mamba || type -P "${CONDA_EXE:-conda}"
}

if [[ -z ${TRAILBOUND_PACKAGES:-} ]]; then
  if ! command -v apt-get >/dev/null; then
    TRAILBOUND_PACKAGES=conda
  elif grep -qs '^12' /etc/debian_version || ! conda_program >/dev/null; then
    TRAILBOUND_PACKAGES=apt
  else
    TRAILBOUND_PACKAGES=conda
  fi
fi

# Installs those of the named packages that are missing. Says so first, and names them if it cannot.
need_debian_packages() {
  local installed package missing=() sudo=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  echo "Installing with apt-get: ${missing[*]}" >&2
  ((EUID == 0)) || sudo=(sudo)
  local apt=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3)
  # One unreachable source fails the update, though the packages may well be in another.
  "${apt[@]}" update >&2 </dev/null || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null && return 0
  echo "Could not install them. As root on Debian 12, run: apt-get install ${missing[*]}" >&2
  echo "Elsewhere, or without root, install micromamba and set TRAILBOUND_PACKAGES=conda." >&2
  return 1
}

# Makes the conda environment $1 from the file $2, unless it was made from that very text.
need_conda_environment() {
  local prefix=$1 file=$2 conda create=(env create)
  [[ -f $prefix/made-from.yml && $(<"$file") == "$(<"$prefix/made-from.yml")" ]] && return 0
  if ! conda=$(conda_program); then
    echo "This needs micromamba, mamba or conda, none of which needs root. Install one, or" \
      "install what $file lists and set TRAILBOUND_PACKAGES=system." >&2
    return 1
  fi
  echo "Creating a conda-forge environment in $prefix, from $file" >&2
  [[ $conda != *micromamba ]] || create=(create)
  rm -rf "$prefix"
  "$conda" "${create[@]}" --yes --quiet --prefix "$prefix" --file "$file" >&2 </dev/null &&
    cp "$file" "$prefix/made-from.yml"
}

# Points the build at the chosen packages, and installs nothing.
use_packages() {
  local prefix=$cache/conda
  if [[ $TRAILBOUND_PACKAGES == apt ]]; then
    export TRAILBOUND_PYTHON=${TRAILBOUND_PYTHON:-/usr/bin/python3}
  elif [[ $TRAILBOUND_PACKAGES == conda && -d $prefix ]]; then
    export PATH=$prefix/bin:$PATH CC=$prefix/bin/clang CXX=$prefix/bin/clang++
    export JAVA_HOME=$prefix/lib/jvm PKG_CONFIG_PATH=$prefix/lib/pkgconfig
    export TRAILBOUND_PYTHON=$prefix/bin/python3
  fi
  export TRAILBOUND_PACKAGES TRAILBOUND_PYTHON=${TRAILBOUND_PYTHON:-python3}
}

# Gets the named Debian packages, or the environment that stands for them.
need_packages() {
  case $TRAILBOUND_PACKAGES in
    apt) need_debian_packages "$@" ;;
    conda) need_conda_environment "$cache/conda" "$environment_files/environment.yml" ;;
    system) ;;
    *) echo "TRAILBOUND_PACKAGES is apt, conda or system, not $TRAILBOUND_PACKAGES." >&2 && false ;;
  esac && use_packages
}

# Sets $venv to a Python environment called $1 that has the other arguments installed.
need_python_packages() {
  venv=$cache/$1-$TRAILBOUND_PACKAGES
  shift
  local wanted
  wanted="$("$TRAILBOUND_PYTHON" -VV) $*"
  [[ $(cat "$venv/installed" 2>/dev/null) == "$wanted" ]] && return 0
  echo "Installing with pip, in $venv: $*" >&2
  "$TRAILBOUND_PYTHON" -m venv --clear "$venv" &&
    "$venv/bin/pip" install --quiet --no-compile --disable-pip-version-check "$@" >&2 &&
    echo "$wanted" >"$venv/installed"
}
