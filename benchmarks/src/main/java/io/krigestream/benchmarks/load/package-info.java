/** The service end to end on a real broker, beside a Streams application that only forwards. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.load;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
