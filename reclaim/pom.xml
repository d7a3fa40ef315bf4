<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.unheap</groupId>
    <artifactId>unheap-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>unheap-reclaim</artifactId>
  <description>The guard that structures are written against, and the reclamation schemes behind it.</description>

  <dependencies>
    <dependency>
      <groupId>io.unheap</groupId>
      <artifactId>unheap-offheap</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
