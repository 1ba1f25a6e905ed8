apiVersion: v2
name: isoline
description: Continuous QT and PR monitoring, on an existing Kafka and schema registry
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.25.0-0"
