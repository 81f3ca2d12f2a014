<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.basedir}/../krigestream</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/krigestream.jar</source>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <fileMode>0644</fileMode>
    </dependencySet>
  </dependencySets>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
        <include>ops/**</include>
        <!-- What the manual links to, at the same paths as in a checkout. -->
        <include>schemas/src/main/resources/io/krigestream/schemas/json/*</include>
        <include>benchmarks/src/main/resources/release/results.yaml</include>
        <include>streams-app/src/main/resources/demo/CREDITS.md</include>
      </includes>
      <excludes>
        <exclude>**/krigestream-data/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
