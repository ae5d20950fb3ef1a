# shellcheck shell=bash
# How .ci/run and .ci/package get their tools. All but system packages are kept in target/tools.

tools=$PWD/target/tools

fail() {
    echo "$0: $*" >&2
    exit 1
}

# need_packages NAME...: Debian packages, which are installed only when CI=true.
need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "$0: going on as if the like of these Debian packages were installed: $*" >&2
        return
    fi
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    [[ ${CI-} == true ]] || fail "packages are missing. Run: sudo apt-get install ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# use_conda PACKAGE...: puts programs from conda-forge first on the path.
use_conda() {
    local prefix
    prefix=$tools/conda-$(cksum <<<"$*" | cut -d' ' -f1)
    if [[ ! -e $prefix/complete ]]; then
        command -v micromamba >/dev/null || fail "micromamba is missing. It is to fetch: $*"
        rm -rf "$prefix"
        micromamba create --yes --prefix "$prefix" --override-channels -c conda-forge "$@" >/dev/null
        touch "$prefix/complete"
    fi
    PATH=$prefix/bin:$PATH
}

# use_rust_for TARGET...: keeps the Rust on the path if it has these targets, or fetches another.
use_rust_for() {
    local target
    for target; do
        [[ -d $(rustc --print target-libdir --target "$target") ]] && continue
        use_conda rust=1.94 \
            rust-std-{aarch64-unknown-linux-gnu,aarch64-apple-darwin,x86_64-pc-windows-msvc}
        # Two compilers in one folder would rebuild each other's work.
        export CARGO_TARGET_DIR=$PWD/target/cross
        return
    done
}

# use_venv FOLDER: puts a Python environment first on the path.
use_venv() {
    [[ -d $1 ]] || "$(command -v python3 || echo python)" -m venv "$1"
    PATH=$1/bin:$1/Scripts:$PATH
}
