import { spawn } from "node:child_process";
import { findProgram } from "../find-program.js";

/** Starts Debian's coturn at the host's address, with no user who could have a relay. It ends with this process. */
export function serveStun({ number }) {
    const options = `--lt-cred-mech --realm link.test -n --no-cli --no-tls --no-dtls --no-stdout-log --log-file /dev/null --pidfile /dev/null --db /dev/null --listening-ip 198.18.0.${number}`;
    spawn(
        "setpriv",
        [
            "--pdeathsig",
            "KILL",
            findProgram("TURNSERVER", ["turnserver"]),
            ...options.split(" "),
        ],
        { stdio: "ignore" },
    );
}
