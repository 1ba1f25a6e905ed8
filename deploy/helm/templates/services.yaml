{{- range $name, $service := .Values.services }}
{{- if $service.replicas }}
{{- $it := dict "root" $ "name" $name "service" $service }}
{{- $fullName := printf "%s-%s" $.Release.Name $name }}
{{- if and (has $name (list "optimizer" "canary")) (gt (int $service.replicas) 1) }}
  {{- fail (printf "only one %s may run" $name) }}
{{- end }}
---
apiVersion: apps/v1
kind: {{ if $service.storage }}StatefulSet{{ else }}Deployment{{ end }}
metadata:
  name: {{ $fullName }}
  labels: {{- include "isoline.labels" $it | nindent 4 }}
spec:
  replicas: {{ $service.replicas }}
  selector:
    matchLabels: {{- include "isoline.labels" $it | nindent 6 }}
  template: {{- include "isoline.pod" $it | nindent 4 }}
  {{- with $service.storage }}
  serviceName: {{ $fullName }}
  podManagementPolicy: Parallel
  volumeClaimTemplates:
    - metadata: {name: state}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: {{ .size }}}}
        {{- with .className }}
        storageClassName: {{ quote . }}
        {{- end }}
  {{- else }}
  strategy:
    {{- if eq $name "canary" }}
    type: Recreate
    {{- else }}
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
    {{- end }}
  {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $fullName }}
  labels: {{- include "isoline.labels" $it | nindent 4 }}
spec:
  selector: {{- include "isoline.labels" $it | nindent 4 }}
  {{- if $service.ports }}
  type: {{ $service.serviceType }}
  ports:
    {{- range $protocol, $port := $service.ports }}
    - {name: {{ $protocol }}, port: {{ $port }}}
    {{- end }}
  {{- else }}
  clusterIP: None
  {{- end }}
{{- if gt (int $service.replicas) 1 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $fullName }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "isoline.labels" $it | nindent 6 }}
{{- end }}
{{- end }}
{{- end }}
