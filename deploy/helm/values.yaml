# docs/kubernetes.md has a whole example.

image:
  # Required. Build the Dockerfile and push it to a registry of your own.
  repository: ""
  # Default: the chart's appVersion.
  tag: ""
  pullSecrets: []

# Any setting of docs/operations.md that is no secret, for every service.
# bootstrap.servers and schema.registry.url are required, and so is one way to sign in.
settings: {}

# Secrets that you create. The keys of `env` become variables, such as
# ISOLINE_ACCESS_SESSION_SECRET. The keys of `files` become files in /etc/isoline.
# Each service below may name its own `secrets`, and add its own `settings`.
secrets:
  env: ""
  files: ""

# Runs `isoline topics` before each install and upgrade.
topics:
  enabled: true
  resources:
    requests: {cpu: 100m, memory: 512Mi}
    limits: {memory: 512Mi}

# The heap is 60 % of the memory limit. No service has a CPU limit, which would delay alerts.
services:
  topology:
    replicas: 2
    storage: {size: 5Gi, className: ""}
    resources:
      requests: {cpu: "1", memory: 1536Mi}
      limits: {memory: 1536Mi}
  ward:
    replicas: 2
    ports: {http: 8080}
    serviceType: ClusterIP
    resources:
      requests: {cpu: 500m, memory: 1536Mi}
      limits: {memory: 1536Mi}
  gateway:
    replicas: 2
    # For HL7 add `mllp: 2575`, and the settings gateway.mllp.tls.*.
    ports: {http: 8090}
    serviceType: ClusterIP
    resources:
      requests: {cpu: 500m, memory: 1Gi}
      limits: {memory: 1Gi}
  optimizer:
    replicas: 1
    storage: {size: 1Gi, className: ""}
    resources:
      requests: {cpu: 250m, memory: 1536Mi}
      limits: {memory: 1536Mi}
  # Set 1, with notify.NAME.canary for a receiver.
  canary:
    replicas: 0
    resources:
      requests: {cpu: 50m, memory: 384Mi}
      limits: {memory: 384Mi}
