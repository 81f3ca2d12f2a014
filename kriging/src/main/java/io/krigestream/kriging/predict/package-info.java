/** Local kriging of points, cells and areas. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.predict;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
