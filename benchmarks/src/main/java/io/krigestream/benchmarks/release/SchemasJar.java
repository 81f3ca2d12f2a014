package io.krigestream.benchmarks.release;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.schemas.Json;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What a build's {@code krigestream-schemas} jar offers: JSON Schemas and the public Java API. */
final class SchemasJar {
  private static final String PACKAGE = "io/krigestream/schemas/";

  private SchemasJar() {}

  static void check(Build release, Build today, Report report) throws IOException {
    report.addNames("keys and values in the JSON Schemas", keys(release), keys(today));
    report.addNames("public classes and members", members(release), members(today));
  }

  /** The JSON Schemas by file name. */
  static Map<String, JsonNode> schemas(Build build) throws IOException {
    Map<String, JsonNode> schemas = new TreeMap<>();
    try (ZipFile jar = open(build)) {
      for (ZipEntry entry : entries(jar, ".schema.json")) {
        byte[] json = jar.getInputStream(entry).readAllBytes();
        String file = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
        schemas.put(file, Json.read(json, JsonNode.class));
      }
    }
    return schemas;
  }

  /** Leaves out a record's constructors, which the manual says change as messages gain keys. */
  static Set<String> members(Class<?> type) {
    Set<String> names = new TreeSet<>();
    if (!Modifier.isPublic(type.getModifiers())) {
      return names;
    }
    String name = type.getName();
    names.add(name);
    Stream.of(type.getGenericInterfaces()).forEach(face -> names.add(name + " is " + face));
    Stream.of(type.getFields()).forEach(field -> names.add(field.toGenericString()));
    for (Method method : type.getMethods()) {
      // Named by this class, so that a method may move to a supertype.
      names.add(
          "%s%s %s.%s%s"
              .formatted(
                  Modifier.isStatic(method.getModifiers()) ? "static " : "",
                  method.getGenericReturnType().getTypeName(),
                  name,
                  method.getName(),
                  Stream.of(method.getGenericParameterTypes())
                      .map(Type::getTypeName)
                      .collect(Collectors.joining(", ", "(", ")"))));
    }
    if (!type.isRecord()) {
      Stream.of(type.getConstructors()).forEach(each -> names.add(each.toGenericString()));
    }
    return names;
  }

  private static Set<String> members(Build build) throws IOException {
    List<URL> path = new ArrayList<>();
    for (Path library : build.libraries()) {
      path.add(library.toUri().toURL());
    }
    Set<String> names = new TreeSet<>();
    // The parent is the platform's loader, since this program's own holds today's classes.
    try (ZipFile jar = open(build);
        URLClassLoader loader =
            new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      for (ZipEntry entry : entries(jar, ".class")) {
        String name = entry.getName().replace(".class", "").replace('/', '.');
        names.addAll(members(loader.loadClass(name)));
      }
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
    return names;
  }

  private static Set<String> keys(Build build) throws IOException {
    Set<String> keys = new TreeSet<>();
    schemas(build).forEach((file, schema) -> keys.addAll(Keys.ofSchema(file + " $", schema)));
    return keys;
  }

  private static ZipFile open(Build build) throws IOException {
    List<Path> jars =
        build.libraries().stream()
            .filter(file -> file.getFileName().toString().startsWith("krigestream-schemas"))
            .toList();
    if (jars.size() != 1) {
      throw new IOException("expected one schemas jar in " + build.home() + ", but found " + jars);
    }
    return new ZipFile(jars.get(0).toFile());
  }

  private static List<? extends ZipEntry> entries(ZipFile jar, String ending) {
    return jar.stream()
        .filter(entry -> entry.getName().startsWith(PACKAGE) && entry.getName().endsWith(ending))
        .toList();
  }
}
