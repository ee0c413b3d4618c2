<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.lowspan</groupId>
    <artifactId>lowspan-parent</artifactId>
    <version>0.1.0</version>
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
        <!-- One machine has one width, so the suite runs again as each other kind of processor. -->
        <executions>
          <execution>
            <id>as-avx512</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dlowspan.test.bits=512 -Dlowspan.test.registers=32</argLine>
              <excludedGroups>large</excludedGroups>
              <reportNameSuffix>as-avx512</reportNameSuffix>
              <systemPropertyVariables>
                <expected.backend>32 registers of 512 bits</expected.backend>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>as-avx2</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -Dlowspan.test.bits=256 -Dlowspan.test.registers=16</argLine>
              <excludedGroups>large</excludedGroups>
              <reportNameSuffix>as-avx2</reportNameSuffix>
              <systemPropertyVariables>
                <expected.backend>16 registers of 256 bits</expected.backend>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>as-neon-without-fma</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -XX:-UseFMA -Dlowspan.test.bits=128 -Dlowspan.test.registers=32</argLine>
              <excludedGroups>large</excludedGroups>
              <reportNameSuffix>as-neon-without-fma</reportNameSuffix>
              <systemPropertyVariables>
                <expected.backend>32 registers of 128 bits and no fused</expected.backend>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>without-the-module</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-XX:+UseSerialGC</argLine>
              <excludedGroups>large</excludedGroups>
              <reportNameSuffix>without-the-module</reportNameSuffix>
              <systemPropertyVariables>
                <expected.backend>--add-modules jdk.incubator.vector</expected.backend>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
