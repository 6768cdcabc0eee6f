<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.episweep</groupId>
    <artifactId>episweep-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>episweep-jobs</artifactId>
  <description>Sweeps on Spark: the command line, the results folder and the Spark API.</description>

  <dependencies>
    <dependency>
      <groupId>org.episweep</groupId>
      <artifactId>episweep-solvers</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.3.0</version>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>${jfreechart.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.xmlgraphics</groupId>
      <artifactId>batik-svggen</artifactId>
      <version>1.20</version>
      <exclusions>
        <!-- Only for embedded images, which our figures do not have. -->
        <exclusion>
          <groupId>org.apache.xmlgraphics</groupId>
          <artifactId>xmlgraphics-commons</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- The oldest Spark that the jar supports, so that nothing newer is called by mistake. -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.12</artifactId>
      <version>${spark.oldest.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>@${maven.multiModuleProjectDirectory}/deploy/conf/spark.options -Xmx1g -XX:TieredStopAtLevel=1</argLine>
          <systemPropertyVariables>
            <log4j2.configurationFile>classpath:org/episweep/jobs/cli/silent-log4j2.properties</log4j2.configurationFile>
          </systemPropertyVariables>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.outputDirectory}/META-INF</outputDirectory>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/episweep.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheLicenseResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.episweep.jobs.cli.Main</mainClass>
                </transformer>
              </transformers>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/*.SF</exclude>
                    <exclude>META-INF/*.RSA</exclude>
                    <exclude>META-INF/*.DSA</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>module-info.class</exclude>
                  </excludes>
                </filter>
              </filters>
              <!-- A cluster may have other versions of these, and its own come first. -->
              <relocations>
                <relocation>
                  <pattern>com.fasterxml.jackson.core</pattern>
                  <shadedPattern>org.episweep.shaded.com.fasterxml.jackson.core</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.snakeyaml.engine</pattern>
                  <shadedPattern>org.episweep.shaded.org.snakeyaml.engine</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.hipparchus</pattern>
                  <shadedPattern>org.episweep.shaded.org.hipparchus</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.rng</pattern>
                  <shadedPattern>org.episweep.shaded.org.apache.commons.rng</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.codehaus.janino</pattern>
                  <shadedPattern>org.episweep.shaded.org.codehaus.janino</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.codehaus.commons</pattern>
                  <shadedPattern>org.episweep.shaded.org.codehaus.commons</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>picocli</pattern>
                  <shadedPattern>org.episweep.shaded.picocli</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>de.siegmar.fastcsv</pattern>
                  <shadedPattern>org.episweep.shaded.de.siegmar.fastcsv</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.jfree</pattern>
                  <shadedPattern>org.episweep.shaded.org.jfree</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.batik</pattern>
                  <shadedPattern>org.episweep.shaded.org.apache.batik</shadedPattern>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- DuckDB has a profile of its own, so that local-run.sh does not download it. -->
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.duckdb</groupId>
          <artifactId>duckdb_jdbc</artifactId>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
