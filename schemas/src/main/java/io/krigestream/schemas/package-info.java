/** The messages on Krigestream's topics, and their serdes. This is the only public Java API. */
@API(status = API.Status.STABLE)
@NullMarked
package io.krigestream.schemas;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
