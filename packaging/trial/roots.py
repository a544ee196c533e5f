"""Bare Debian roots, and commands run in them."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

SUITE = "bookworm"
CERTIFICATES = Path("/etc/ssl/certs/ca-certificates.crt")
PASSED_ON = ("http_proxy", "https_proxy", "no_proxy", "PIP_INDEX_URL", "PIP_DEFAULT_TIMEOUT")
# The mounts are private to the command, and end with it.
ENTER = """set -e; root=$1; shift
mount -t proc proc "$root/proc"; mount -t tmpfs tmpfs "$root/dev/shm"
[ ! -d /tmp/.X11-unix ] || mount --bind /tmp/.X11-unix "$root/tmp/.X11-unix"
"$@"
"""


def own_mirror() -> str:
    """Where this machine's apt gets Debian from."""
    command = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Origin: Debian", "Label: Debian"]
    if not (found := subprocess.check_output(command, text=True).split()):
        sys.exit("apt knows no Debian mirror. Run `apt-get update`, or give --mirror.")
    return found[0]


class Root:
    def __init__(self, folder: Path, mirror: str | None, packages: tuple[str, ...] = ()) -> None:
        """It is made once, with only `packages` beyond Debian's smallest set."""
        self.folder, self.log, self.trace = folder, folder.with_suffix(".log"), folder.with_suffix(".trace")
        self.user, self.offline = "root", False
        self.environment: dict[str, str] = {}
        for path in (self.log, self.trace):
            path.write_bytes(b"")
        if not (made := folder / "etc/trial-root").exists():
            print(f"Making {folder}", flush=True)
            more = [f"--include={','.join(packages)}"] if packages else []
            command = ["debootstrap", "--variant=minbase", *more, SUITE, str(folder), mirror or own_mirror()]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            (folder / "tmp/.X11-unix").mkdir()
            self.run("useradd --create-home guard")
            made.touch()
        # The root trusts whom this machine trusts, as behind a company's proxy.
        shutil.copyfile(CERTIFICATES, folder / "etc/trial-certificates.crt")

    @property
    def home(self) -> str:
        return "/root" if self.user == "root" else f"/home/{self.user}"

    def path(self, inside: str) -> Path:
        return self.folder / inside.lstrip("/")

    def start(self, command: str, cwd: str = "/", **variables: str) -> subprocess.Popen[bytes]:
        """Killing the process ends all that it started. Offline, it has no network, and its sockets are traced."""
        passed = {name: os.environ[name] for name in PASSED_ON if name in os.environ and not self.offline}
        plain = {
            "PATH": "/usr/sbin:/usr/bin",
            "HOME": self.home,
            "LANG": "C.UTF-8",
            "DEBIAN_FRONTEND": "noninteractive",
        }
        environment = plain | passed | {"PIP_CERT": "/etc/trial-certificates.crt"} | self.environment | variables
        apart = ["unshare", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc", *["--net"] * self.offline]
        tracer = ["strace", "-f", "--seccomp-bpf", "-qqA", "-e", "trace=socket,connect", "-o", str(self.trace)]
        inside = ["chroot", f"--userspec={self.user}:{self.user}", str(self.folder), "sh", "-c"]
        line = f"cd {shlex.quote(cwd)} && {command}"
        with self.log.open("a", encoding="utf-8") as log:
            print(f"$ {line}", file=log, flush=True)
            whole = [*apart, "sh", "-c", ENTER, "sh", str(self.folder), *tracer * self.offline, *inside, line]
            return subprocess.Popen(whole, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def run(self, command: str, cwd: str = "/", **variables: str) -> str:
        """What it printed. A failure ends the trial."""
        began, before = time.monotonic(), self.log.stat().st_size
        failed = self.start(command, cwd, **variables).wait()
        said = self.log.read_bytes()[before:].decode(errors="replace").partition("\n")[2]
        if failed or "Traceback" in said:
            sys.exit(f"{said[-3000:]}\nFAILED: {command}\nThe whole log is {self.log}")
        print(f"{time.monotonic() - began:6.1f} s  {command}", flush=True)
        return said

    def network_sockets(self) -> list[str]:
        """Every socket asked for while offline, but those between programs on one machine."""
        return re.findall(r"socket\((?!AF_UNIX).*", self.trace.read_text(encoding="utf-8"))

    def go_offline(self) -> None:
        self.offline = True
        # A trace that saw nothing would prove nothing. This socket is never connected.
        self.run("perl -e 'socket(my $unused, 2, 1, 0)'")
        expect(self.network_sockets(), "the trace notices a network socket")
        self.trace.write_bytes(b"")


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"    ok    {claim}", flush=True)
