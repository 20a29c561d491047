<configuration>
  <appender name="errors" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d %-5level %logger{36} %msg%n</pattern>
    </encoder>
  </appender>
  <!-- Stock HAPI is spared the cost of its own request logging. -->
  <root level="WARN">
    <appender-ref ref="errors"/>
  </root>
</configuration>
