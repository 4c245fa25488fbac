<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sepl</groupId>
    <artifactId>sepl-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sepl-tests</artifactId>
  <description>End-to-end tests of the built product, cases and benchmarks</description>

  <dependencies>
    <dependency>
      <groupId>sepl</groupId>
      <artifactId>sepl-repl</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
