<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.isoline</groupId>
    <artifactId>isoline</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>isoline-schemas</artifactId>
  <description>Avro schemas, topics and serdes</description>

  <dependencies>
    <dependency>
      <groupId>dev.isoline</groupId>
      <artifactId>isoline-ecg</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.apache.avro</groupId>
        <artifactId>avro-maven-plugin</artifactId>
        <version>${avro.version}</version>
        <executions>
          <execution>
            <goals><goal>schema</goal></goals>
            <configuration>
              <stringType>String</stringType>
              <!-- Types that other schemas use, each after those that it uses. -->
              <imports>
                <import>${project.basedir}/src/main/avro/parts/WaveMarks.avsc</import>
                <import>${project.basedir}/src/main/avro/parts/LeadSignal.avsc</import>
                <import>${project.basedir}/src/main/avro/parts/BeatStrip.avsc</import>
                <import>${project.basedir}/src/main/avro/parts/PatientBaseline.avsc</import>
                <import>${project.basedir}/src/main/avro/parts/BedLimits.avsc</import>
                <import>${project.basedir}/src/main/avro/Correction.avsc</import>
                <import>${project.basedir}/src/main/avro/IntervalEvent.avsc</import>
                <import>${project.basedir}/src/main/avro/AlertEvent.avsc</import>
                <import>${project.basedir}/src/main/avro/StayState.avsc</import>
                <import>${project.basedir}/src/main/avro/ParameterRecord.avsc</import>
              </imports>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>released-constructors</id>
            <phase>process-sources</phase>
            <goals><goal>exec</goal></goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>src/build/ReleasedConstructors.java</argument>
                <argument>src/build/released-constructors.txt</argument>
                <argument>target/generated-sources/avro/dev/isoline/schemas/avro</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
