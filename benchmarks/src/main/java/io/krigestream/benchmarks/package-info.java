/** The benchmarks' command line. Each subpackage adds its own subcommands. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
