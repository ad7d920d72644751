services:
    netwatch:
        build: ..
        image: netwatch
        restart: unless-stopped
        ports:
            - "8080:8080"
        read_only: true
        tmpfs:
            - /tmp
        cap_drop:
            - ALL
        security_opt:
            - no-new-privileges:true
        # With neither of these, NetWatch watches its default targets. With both, the variables win.
        # environment:
        #     NETWATCH_TARGETS: |
        #         Office=https://example.org/
        #         NAS=nas.local:5000
        # volumes:
        #     - ./config.json:/usr/share/nginx/html/config.json:ro
