apiVersion: 1
providers:
  - name: krigestream
    type: file
    options: {path: /etc/grafana/dashboards}
