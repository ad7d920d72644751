// The designs that NetWatch is compared with. Each runs inside a blank page.

/** Every probe at once, from the page. With one address, this is a lone fetch. */
export async function probeFromPage({ urls, rounds, intervalMs }) {
    const probe = async (url) => {
        const startMs = performance.now();
        await fetch(url, {
            method: "HEAD",
            mode: "no-cors",
            cache: "no-store",
        });
        return performance.now() - startMs;
    };
    await Promise.all(urls.map(probe));
    const latenciesMs = [];
    for (let round = 0; round < rounds; round++) {
        await new Promise((resolve) => setTimeout(resolve, intervalMs));
        latenciesMs.push(...(await Promise.all(urls.map(probe))));
    }
    return latenciesMs;
}

/** Keeps the page's thread busy half of the time. */
export function keepBusy() {
    const work = () => {
        for (const until = performance.now() + 100; performance.now() < until;);
        setTimeout(work, 100);
    };
    setTimeout(work);
}

/** NetWatch's probes and nothing else: the same requests, from a worker, on the same beat. */
export function probeWithNoPage(urls) {
    const run = (all) =>
        setInterval(() => {
            const options = {
                method: "HEAD",
                mode: "no-cors",
                cache: "no-store",
                credentials: "omit",
                referrerPolicy: "no-referrer",
            };
            all.forEach((url, index) =>
                setTimeout(
                    () => fetch(url, options),
                    (index * 2000) / all.length,
                ),
            );
        }, 2000);
    window.worker = new Worker(
        URL.createObjectURL(new Blob([`(${run})(${JSON.stringify(urls)})`])),
    );
}
