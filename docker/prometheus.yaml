global:
  scrape_interval: 5s
  evaluation_interval: 30s
rule_files: [rules.yaml]
scrape_configs:
  - job_name: krigestream
    static_configs:
      - targets: ["krigestream:8080"]
