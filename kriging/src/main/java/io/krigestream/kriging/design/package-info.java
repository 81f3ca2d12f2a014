/** Where sensors should go, and how many a mean needs. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.design;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
