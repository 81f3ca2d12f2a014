/** What the parts of the geostatistics share: a field's method and a window's model. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
