<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.isoline</groupId>
    <artifactId>isoline</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>isoline-hospital</artifactId>
  <description>HL7 v2, MLLP and FHIR, in and out</description>

  <dependencies>
    <dependency>
      <groupId>dev.isoline</groupId>
      <artifactId>isoline-ecg</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
