/** Changes to a running service's settings. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.tuning;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
