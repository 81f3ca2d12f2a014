/** Drives the stages from a file, without Kafka. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.batch;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
