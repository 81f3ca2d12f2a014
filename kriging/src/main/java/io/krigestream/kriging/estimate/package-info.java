/** From kriging's normal distributions to values, intervals and chances in the reading's units. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.estimate;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
