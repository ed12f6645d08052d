<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.reprise</groupId>
    <artifactId>reprise-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>reprise-fix</artifactId>
  <description>The FIX platform, and the simulated venue offered over FIX.</description>

  <dependencies>
    <dependency>
      <groupId>io.reprise</groupId>
      <artifactId>reprise-live</artifactId>
    </dependency>
    <dependency>
      <groupId>org.quickfixj</groupId>
      <artifactId>quickfixj-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.reprise</groupId>
      <artifactId>reprise-contract</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Made up for the tests, whose settings files name them. -->
          <environmentVariables>
            <TEST_FIX_USER>trader-7</TEST_FIX_USER>
            <TEST_FIX_PASSWORD>open$1sesame</TEST_FIX_PASSWORD>
            <TEST_FIX_STORE_PASSWORD>store-secret</TEST_FIX_STORE_PASSWORD>
            <TEST_FIX_SECRET>bWFkZS11cCBzZWNyZXQgZm9yIHRlc3Rz</TEST_FIX_SECRET>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
