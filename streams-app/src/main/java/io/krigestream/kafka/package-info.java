/** The broker, the topics, and the clients outside Kafka Streams. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kafka;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
