/** The first stage: parses records, and reports how far each input partition has been read. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.ingest;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
