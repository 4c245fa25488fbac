<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>sepl</groupId>
    <artifactId>sepl-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sepl-lint</artifactId>
  <packaging>pom</packaging>
  <description>Checkstyle over all modules. As a module of its own it runs beside the compiler.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <version>3.6.0</version>
        <dependencies>
          <dependency>
            <groupId>com.puppycrawl.tools</groupId>
            <artifactId>checkstyle</artifactId>
            <version>12.3.1</version>
          </dependency>
        </dependencies>
        <configuration>
          <configLocation>${project.basedir}/checkstyle.xml</configLocation>
          <sourceDirectories>
            <sourceDirectory>${project.basedir}/../logic/src</sourceDirectory>
            <sourceDirectory>${project.basedir}/../kernel/src</sourceDirectory>
            <sourceDirectory>${project.basedir}/../repl/src</sourceDirectory>
            <sourceDirectory>${project.basedir}/../tests/src</sourceDirectory>
          </sourceDirectories>
          <consoleOutput>true</consoleOutput>
        </configuration>
        <executions>
          <execution>
            <phase>validate</phase>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
