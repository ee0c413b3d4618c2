<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.lowspan</groupId>
    <artifactId>lowspan-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>lowspan-kernel-tests</artifactId>
  <packaging>pom</packaging>
  <description>The kernels' large tests, and the others at every vector width; apart, so that they run beside the other modules' tests. Not published.</description>

  <dependencies>
    <dependency>
      <groupId>io.lowspan</groupId>
      <artifactId>lowspan-kernels</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <testClassesDirectory>${project.basedir}/../kernels/target/test-classes</testClassesDirectory>
          <workingDirectory>${project.basedir}/../kernels</workingDirectory>
        </configuration>
        <executions>
          <execution>
            <id>large</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} ${test.simd}</argLine>
              <groups>large</groups>
            </configuration>
          </execution>
          <!-- One machine has one width, so the suite runs again as each other kind of processor. -->
          <execution>
            <id>as-avx512</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} ${test.simd} -Dlowspan.test.bits=512 -Dlowspan.test.registers=32</argLine>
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
              <argLine>${test.jvm} ${test.simd} -Dlowspan.test.bits=256 -Dlowspan.test.registers=16</argLine>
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
              <argLine>${test.jvm} ${test.simd} -XX:-UseFMA -Dlowspan.test.bits=128 -Dlowspan.test.registers=32</argLine>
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
