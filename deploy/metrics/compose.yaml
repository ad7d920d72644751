# NetWatch, a VictoriaMetrics that its pages write to, and a Grafana that shows them.
#   GRAFANA_PASSWORD=... docker compose up
services:
    netwatch:
        extends:
            file: ../compose.yaml
            service: netwatch
        environment:
            # NetWatch's own server forwards the metrics there.
            NETWATCH_METRICS_URL: http://victoria-metrics:8428/write?db=netwatch

    # For pages that are served from elsewhere.
    write-only:
        # nginx/nginx-unprivileged:1.30.8-alpine-slim, 2026-11
        image: nginx/nginx-unprivileged@sha256:04c98c78c1de60ddeada00d7d2207dcd146ecd07b61b9941c9a5799cfb258d28
        restart: unless-stopped
        ports:
            - "8428:8428"
        volumes:
            - ./write-only.conf:/etc/nginx/conf.d/default.conf:ro

    victoria-metrics:
        # victoriametrics/victoria-metrics:v1.106.1, 2024-11
        image: victoriametrics/victoria-metrics@sha256:54b283129634239db62798fd8d92e8d8d4372a0b114e72967eb233dbb264ff53
        restart: unless-stopped
        command:
            - -storageDataPath=/storage
            - -retentionPeriod=13
            # A batch that is sent again then counts once.
            - -dedup.minScrapeInterval=1ms
        volumes:
            - metrics:/storage

    grafana:
        # grafana/grafana:12.2.0, 2025-09
        image: grafana/grafana@sha256:74144189b38447facf737dfd0f3906e42e0776212bf575dc3334c3609183adf7
        restart: unless-stopped
        environment:
            GF_SECURITY_ADMIN_PASSWORD:
                ${GRAFANA_PASSWORD:?choose a password for Grafana's admin}
            GF_ANALYTICS_REPORTING_ENABLED: "false"
            GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/netwatch/dashboard.json
        ports:
            - "3000:3000"
        volumes:
            - ./dashboard.json:/etc/netwatch/dashboard.json:ro
            - ./datasource.yaml:/etc/grafana/provisioning/datasources/netwatch.yaml:ro
            - grafana:/var/lib/grafana

volumes:
    metrics:
    grafana:
