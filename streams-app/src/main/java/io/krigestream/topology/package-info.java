/** Joins the stages into a Kafka Streams application, and runs it. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.topology;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
