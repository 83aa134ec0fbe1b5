<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.rivalsim</groupId>
    <artifactId>rival-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rival-meta</artifactId>
  <description>The MetaObject, its protocols, lanes and admin messages: a parallel run in one JVM.</description>

  <dependencies>
    <dependency>
      <groupId>org.rivalsim</groupId>
      <artifactId>rival-gvt</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Only for OutputSource. A program that uses streams has them already. -->
    <dependency>
      <groupId>org.apache.pekko</groupId>
      <artifactId>pekko-stream_2.13</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
