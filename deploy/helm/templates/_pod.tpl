{{- define "isoline.labels" -}}
app.kubernetes.io/name: isoline
app.kubernetes.io/instance: {{ .root.Release.Name }}
app.kubernetes.io/component: {{ .name }}
{{- end }}

{{/* The flags of one container. Its ports and folders win over the settings in the values. */}}
{{- define "isoline.flags" -}}
{{- $settings := mergeOverwrite (deepCopy .root.Values.settings) (.service.settings | default dict) }}
{{- range list "bootstrap.servers" "schema.registry.url" }}
  {{- $_ := required (printf "settings needs %s" .) (get $settings .) }}
{{- end }}
{{- $_ := set $settings "health.host" "0.0.0.0" }}
{{- $_ := set $settings "health.port" 9464 }}
{{- if .service.storage }}
  {{- $_ := set $settings (printf "%s.state.dir" .name) "/var/lib/isoline/state/data" }}
{{- end }}
{{- if and .service.ports (not (or (get $settings "access.file") (get $settings "access.oidc.issuer"))) }}
  {{- fail "settings needs access.file or access.oidc.issuer" }}
{{- end }}
{{- range $protocol, $port := .service.ports }}
  {{- $server := ternary $.name (printf "%s.%s" $.name $protocol) (eq $protocol "http") }}
  {{- $_ := set $settings (printf "%s.host" $server) "0.0.0.0" }}
  {{- $_ := set $settings (printf "%s.port" $server) $port }}
{{- end }}
{{- range $key, $value := $settings }}
{{- /* YAML's numbers are floats, which would print a million as 1e+06. */}}
- {{ printf "--set=%s=%s" $key (ternary $value (toJson $value) (kindIs "string" $value)) | quote }}
{{- end }}
{{- end }}

{{- define "isoline.pod" -}}
{{- $secrets := mergeOverwrite (deepCopy .root.Values.secrets) (.service.secrets | default dict) }}
{{- $image := .root.Values.image -}}
metadata:
  labels: {{- include "isoline.labels" . | nindent 4 }}
  {{- if ne .name "topics" }}
  annotations:
    prometheus.io/scrape: "true"
    prometheus.io/port: "9464"
  {{- end }}
spec:
  restartPolicy: {{ ternary "Never" "Always" (eq .name "topics") }}
  # Service links would add ISOLINE_* variables, which are refused as unknown settings.
  enableServiceLinks: false
  automountServiceAccountToken: false
  terminationGracePeriodSeconds: 60
  imagePullSecrets: {{ toJson $image.pullSecrets }}
  securityContext:
    runAsNonRoot: true
    runAsUser: 10001
    fsGroup: 10001
    seccompProfile: {type: RuntimeDefault}
  topologySpreadConstraints:
    - maxSkew: 1
      topologyKey: kubernetes.io/hostname
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: {{- include "isoline.labels" . | nindent 10 }}
  containers:
    - name: {{ .name }}
      image: {{ required "image.repository is required" $image.repository }}:{{ $image.tag | default .root.Chart.AppVersion }}
      args:
        {{- if ne .name "topics" }}
        - run
        {{- end }}
        - {{ .name }}
        {{- include "isoline.flags" . | trim | nindent 8 }}
      {{- with $secrets.env }}
      envFrom:
        - secretRef: {name: {{ quote . }}}
      {{- end }}
      resources: {{ toJson .service.resources }}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: {drop: [ALL]}
      {{- if ne .name "topics" }}
      ports:
        - {name: health, containerPort: 9464}
        {{- range $protocol, $port := .service.ports }}
        - {name: {{ $protocol }}, containerPort: {{ $port }}}
        {{- end }}
      {{- /* A ward that has lost Kafka must stay reachable, so that its page can say so. */}}
      {{- $ward := eq .name "ward" }}
      startupProbe:
        httpGet: {port: health, path: /health/{{ ternary "ready" "live" $ward }}}
        periodSeconds: 5
        timeoutSeconds: 5
        failureThreshold: 120
      readinessProbe:
        httpGet: {port: health, path: /health/{{ ternary "live" "ready" $ward }}}
        timeoutSeconds: 5
      livenessProbe:
        httpGet: {port: health, path: /health/live}
        timeoutSeconds: 5
        failureThreshold: 6
      {{- end }}
      volumeMounts:
        - {name: tmp, mountPath: /tmp}
        {{- if .service.storage }}
        - {name: state, mountPath: /var/lib/isoline/state}
        {{- end }}
        {{- if $secrets.files }}
        - {name: files, mountPath: /etc/isoline, readOnly: true}
        {{- end }}
  volumes:
    - {name: tmp, emptyDir: {}}
    {{- with $secrets.files }}
    - name: files
      secret: {secretName: {{ quote . }}, defaultMode: 288}
    {{- end }}
{{- end }}
