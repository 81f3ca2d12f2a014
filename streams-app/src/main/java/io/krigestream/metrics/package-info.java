/** What the service tells its operators. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.metrics;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
