# Sourced by the other scripts, and by the packaged command. The functions take the tool that is needed: by default javac.

is_jdk_25() {
  [ -x "$1/bin/$2" ] && [ -r "$1/release" ] || return 1
  local major
  major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
  [ "${major:-0}" -ge 25 ]
}

# Exports JAVA_HOME as the first JDK 25 or later among $JAVA_HOME, the java on the path and the usual folders.
find_jdk() {
  local on_path candidate
  on_path=$(readlink -f "$(command -v java)" 2>/dev/null || true)
  for candidate in "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* "${HOME:-}"/.cache/lowspan/jdk/lib/jvm; do
    if is_jdk_25 "$candidate" "${1:-javac}"; then
      export JAVA_HOME=$candidate
      return 0
    fi
  done
  return 1
}

require_jdk() {
  find_jdk "${1:-javac}" && return 0
  echo "lowspan needs JDK 25 or later: install one (Temurin 25, or the package openjdk-25-jdk) or point JAVA_HOME at it." >&2
  exit 1
}
