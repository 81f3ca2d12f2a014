package io.krigestream;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String PUBLIC = "io.krigestream.schemas";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.krigestream");

  @Test
  void theStagesKnowNothingOfKafka() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..ingest", "..field", "..tile", "..store", "..output", "..input..", "..batch")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "io.krigestream.topology")
        .check(CLASSES);
  }

  @Test
  void theGeostatisticsDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAPackage("io.krigestream.kriging..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.net..", "java.nio.file..")
        .check(CLASSES);
  }

  @Test
  void everyPackageIsNullMarkedAndOnlyTheMessagesArePublic() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .isNotEmpty()
        .allSatisfy(
            each -> {
              assertThat(each.isAnnotatedWith(NullMarked.class)).as(each.getName()).isTrue();
              assertThat(each.getAnnotationOfType(API.class).status())
                  .as(each.getName())
                  .isEqualTo(
                      each.getName().equals(PUBLIC) ? API.Status.STABLE : API.Status.INTERNAL);
            });
  }
}
