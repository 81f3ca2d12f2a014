/** The versioned byte formats of state and internal topics, and the place where state is kept. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.store;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
