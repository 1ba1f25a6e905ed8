<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>measure</artifactId>
  <version>1</version>
  <description>Isoline's signal chain as a library, with no Kafka</description>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <!-- Brings isoline-ecg, which is enough by itself when the samples are already in memory. -->
    <dependency>
      <groupId>dev.isoline</groupId>
      <artifactId>isoline-records</artifactId>
      <version>0.1.0</version>
    </dependency>
  </dependencies>
</project>
