apiVersion: 1
datasources:
    - name: NetWatch
      uid: netwatch
      type: prometheus
      access: proxy
      url: http://victoria-metrics:8428
      isDefault: true
