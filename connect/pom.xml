<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.isoline</groupId>
    <artifactId>isoline</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>isoline-connect</artifactId>
  <description>A Kafka Connect sink that writes intervals, alerts and stays to PostgreSQL</description>

  <dependencies>
    <dependency>
      <groupId>dev.isoline</groupId>
      <artifactId>isoline-runtime</artifactId>
      <exclusions>
        <exclusion>
          <groupId>io.javalin</groupId>
          <artifactId>javalin</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-api</artifactId>
      <version>${kafka.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <version>42.7.15</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- target/plugin/isoline is the folder that a Connect worker loads. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>org.apache.kafka,org.slf4j</excludeGroupIds>
              <outputDirectory>${project.build.directory}/plugin/isoline</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/plugin/isoline</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
