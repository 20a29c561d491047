<configuration>
  <appender name="errors" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d %-5level %logger{36} %msg%n</pattern>
    </encoder>
  </appender>
  <!-- It would complain of the PostgreSQL that the drill has just killed. -->
  <logger name="io.zonky" level="OFF"/>
  <!-- Stock HAPI is spared the cost of its own request logging. -->
  <root level="WARN">
    <appender-ref ref="errors"/>
  </root>
</configuration>
