<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.lowspan</groupId>
    <artifactId>lowspan-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>lowspan-native-memory</artifactId>
  <description>Dense and sparse matrices off the heap, views, a byte budget and mapped .npy files.</description>
</project>
