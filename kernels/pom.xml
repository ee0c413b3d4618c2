<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.lowspan</groupId>
    <artifactId>lowspan-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>lowspan-kernels</artifactId>
  <description>Products, factorisations, random streams and vector maths on the Vector API.</description>

  <dependencies>
    <dependency>
      <groupId>io.lowspan</groupId>
      <artifactId>lowspan-native-memory</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>expand-templates</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>-XX:TieredStopAtLevel=1</argument>
                <argument>src/build/java/io/lowspan/templates/ExpandTemplates.java</argument>
                <argument>src/main/templates</argument>
                <argument>${project.build.directory}/generated-sources/leaves</argument>
              </arguments>
              <sourceRoot>${project.build.directory}/generated-sources/leaves</sourceRoot>
              <!-- Compiled again with the tests, so that Error Prone and a test see it. -->
              <testSourceRoot>${project.basedir}/src/build/java</testSourceRoot>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The module kernel-tests runs these. -->
          <excludedGroups>large</excludedGroups>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
