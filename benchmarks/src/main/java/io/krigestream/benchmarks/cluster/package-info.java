/** A broker and instances as real processes on loopback, and sensors to feed them. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.cluster;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
