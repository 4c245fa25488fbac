<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sepl</groupId>
    <artifactId>sepl-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sepl-kernel</artifactId>
  <description>The Jupyter kernel and its installer</description>

  <dependencies>
    <dependency>
      <groupId>sepl</groupId>
      <artifactId>sepl-logic</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.dflib.jjava</groupId>
      <artifactId>jjava-jupyter</artifactId>
      <version>1.0-a6</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
    </dependency>
  </dependencies>
</project>
