<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <filter class="io.krigestream.metrics.RepeatFilter"/>
    <encoder>
      <!-- Control characters are replaced, so that text from a record cannot forge a line. -->
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSX, UTC} %-5level %logger{0}: %replace(%msg){'\p{Cc}', ' '}%n%ex{12}</pattern>
    </encoder>
  </appender>

  <logger name="io.krigestream" level="${KRIGESTREAM_LOG:-INFO}"/>

  <!-- The embedded broker warns of its own ordinary start and stop. -->
  <logger name="org.apache.kafka.controller" level="ERROR"/>

  <logger name="org.apache.kafka.server.DefaultAutoTopicCreationManager" level="ERROR"/>
  <!-- Warns of the temporary directory that the demo chooses on purpose. -->
  <logger name="org.apache.kafka.streams.processor.internals.StateDirectory" level="ERROR"/>

  <!-- Warns of a handler that this topology has no use for. -->
  <logger name="org.apache.kafka.streams.StreamsConfig" level="ERROR"/>
  <!-- Warns of each retry, and transactions in quick succession are routinely retried. -->
  <logger name="org.apache.kafka.clients.producer.internals.Sender" level="ERROR"/>

  <root level="${KRIGESTREAM_LIBRARY_LOG:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
