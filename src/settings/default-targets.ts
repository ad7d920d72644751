import type { Method, Role, Target } from "../model/target";

function target(
    name: string,
    url: string,
    method: Method = "HEAD",
    role: Role = "internet",
): Target {
    return { id: url, name, url, role, method, pinned: false };
}

/** HEAD, because S3 redirects a GET. */
const s3 = (place: string, region: string): Target =>
    target(`S3 ${place}`, `https://s3.${region}.amazonaws.com/`);

/** GET, because HEAD is reported to take a second longer there. */
const gcs = (place: string, region: string): Target =>
    target(
        `GCS ${place}`,
        `https://storage.${region}.rep.googleapis.com/`,
        "GET",
    );

export const DEFAULT_TARGETS: readonly Target[] = [
    { ...target("datavi.be", "https://datavi.be/"), pinned: true },
    target("Anthropic API", "https://api.anthropic.com/"),
    target("OpenAI API", "https://api.openai.com/v1/models"),
    target("AWS Console", "https://console.aws.amazon.com/favicon.ico"),
    target("GCP Console", "https://console.cloud.google.com/favicon.ico"),
    target(
        "Azure",
        "https://management.azure.com/healthcheck?api-version=2014-04-01",
    ),
    // Not /cdn-cgi/trace, which content blockers answer themselves.
    target("Cloudflare", "https://cp.cloudflare.com/generate_204"),
    target("Fastly", "https://www.fastly.com/favicon.ico"),
    target("Akamai", "https://www.akamai.com/favicon.ico"),
    target("GitHub", "https://github.com/generate_204"),
    target("Backblaze B2", "https://s3.us-west-004.backblazeb2.com/"),
    s3("Cape Town", "af-south-1"),
    s3("London", "eu-west-2"),
    s3("Bahrain", "me-south-1"),
    s3("Tokyo", "ap-northeast-1"),
    s3("Sydney", "ap-southeast-2"),
    s3("Oregon", "us-west-2"),
    s3("São Paulo", "sa-east-1"),
    gcs("Iowa", "us-central1"),
    gcs("Belgium", "europe-west1"),
    gcs("Singapore", "asia-southeast1"),
    gcs("Sydney", "australia-southeast1"),
    target("Local CPE", "http://192.168.100.1/", "HEAD", "modem"),
];
