package io.reprise.dist;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.reprise.cli.Commands;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What users' programs and scripts can rely on, as a line for each type, member, command and option. */
final class PublicApi {
    static final String HIDDEN = "io\\.reprise\\.(\\w+\\.(internal|spi)|cli|bench|codecs)\\b";

    private static final int KEPT =
            Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

    private PublicApi() {}

    static List<Class<?>> types() {
        return new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .withImportOption(place ->
                                !place.asURI().toString().replace('/', '.').matches(".*" + HIDDEN + ".*"))
                        .importPackages("io.reprise")
                        .stream()
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(PublicApi::isVisible)
                        .sorted(Comparator.comparing(Class::getName))
                        .toList();
    }

    static List<String> lines() {
        return Stream.concat(
                        types().stream().flatMap(PublicApi::describe),
                        Commands.all().stream().flatMap(PublicApi::describe).sorted())
                .toList();
    }

    /** With those of a hidden superclass, which a user sees as the type's own. */
    static List<Member> members(Class<?> type) {
        List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
        for (Class<?> from = type; from != null && (from == type || !isVisible(from)); from = from.getSuperclass()) {
            members.addAll(List.of(from.getDeclaredFields()));
            members.addAll(List.of(from.getDeclaredMethods()));
        }
        members.removeIf(member -> member.isSynthetic()
                || !(Modifier.isPublic(member.getModifiers())
                        || (Modifier.isProtected(member.getModifiers()) && !Modifier.isFinal(type.getModifiers()))));
        return members;
    }

    private static boolean isVisible(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static Stream<String> describe(Class<?> type) {
        String kind = type.isAnnotation()
                ? "@interface"
                : type.isInterface()
                        ? "interface"
                        : type.isEnum()
                                ? "enum"
                                : type.isRecord()
                                        ? "record"
                                        : Modifier.toString(type.getModifiers() & KEPT)
                                                + (type.isSealed() ? " sealed class" : " class");
        Stream<Type> above = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> !parent.getTypeName().matches("java\\.lang\\.(Object|Record|Enum<.*)"));
        String head = kind + variables(type.getTypeParameters()) + names(" extends ", above);
        return Stream.concat(
                        Stream.of(head),
                        members(type).stream().map(PublicApi::describe).sorted())
                .map(line ->
                        type.getName() + ": " + line.replace("public ", "").replaceAll("java\\.lang\\.(?=[A-Z])", ""));
    }

    private static String describe(Member member) {
        String modifiers = " " + Modifier.toString(member.getModifiers() & KEPT) + " ";
        if (member instanceof Field field) {
            return field.getName()
                    + (field.isEnumConstant()
                            ? ""
                            : modifiers + field.getGenericType().getTypeName());
        }
        Executable code = (Executable) member;
        return ((code instanceof Method ? code.getName() : "new")
                        + variables(code.getTypeParameters())
                        + "(" + names("", Stream.of(code.getGenericParameterTypes()))
                        + (code.isVarArgs() ? "...)" : ")")
                        + modifiers
                        + (code instanceof Method method
                                ? method.getGenericReturnType().getTypeName()
                                : "")
                        + names(" throws ", Stream.of(code.getGenericExceptionTypes())))
                .replace("[]...", "...")
                .replaceFirst(" (public )?$", "");
    }

    private static Stream<String> describe(CommandSpec command) {
        return Stream.concat(
                        Stream.of("command"),
                        command.args().stream().filter(arg -> !arg.inherited()).flatMap(PublicApi::describe))
                .map(line -> command.qualifiedName() + ": " + line);
    }

    /** What repeats can also be given once, and has a line for each use, so that an option may come to repeat. */
    private static Stream<String> describe(ArgSpec arg) {
        String once = (arg instanceof OptionSpec option ? String.join(" ", option.names()) : arg.paramLabel())
                + (arg.arity().max() == 0 ? "" : ", takes " + arg.arity());
        return (arg.isMultiValue() ? Stream.of(once, once + ", repeats") : Stream.of(once))
                .map(line -> line + (arg.required() ? ", required" : ""));
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Arrays.stream(variables)
                .map(variable -> "<" + variable.getName() + names(" extends ", Stream.of(variable.getBounds())) + ">")
                .collect(Collectors.joining());
    }

    private static String names(String prefix, Stream<Type> types) {
        String names = types.map(Type::getTypeName).collect(Collectors.joining(", "));
        return names.isEmpty() ? "" : prefix + names;
    }
}
