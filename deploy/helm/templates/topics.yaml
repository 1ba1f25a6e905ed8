{{- if .Values.topics.enabled }}
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ .Release.Name }}-topics
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 3
  template: {{- include "isoline.pod" (dict "root" . "name" "topics" "service" .Values.topics) | nindent 4 }}
{{- end }}
