package dev.waypost.internal.binding;

import dev.waypost.internal.binding.ValueReader.DeclaredValue;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.GenericTypes;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.endpoint.MethodArgument.BeanModel;
import dev.waypost.internal.endpoint.MethodArgument.BindingOption;
import dev.waypost.internal.endpoint.MethodArgument.Source;
import dev.waypost.pipeline.Problem;
import jakarta.ws.rs.Encoded;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the members of what is made of several values: a bean, a form's body or a resource. */
final class BeanReader {
  private final ValueReader values;
  private final DeploymentErrors mistakes;
  private final Set<Class<?>> open = new HashSet<>();

  BeanReader(ValueReader values, DeploymentErrors mistakes) {
    this.values = values;
    this.mistakes = mistakes;
  }

  /** A {@code @BeanParam}. We create a record; the container creates and injects any other. */
  synchronized MethodArgument read(MethodArgument bean) {
    Class<?> type = bean.rawType();
    if (!open.add(type)) {
      mistakes.add(type, "This @BeanParam contains itself.", "Remove `" + bean.name() + "`.");
      return bean;
    }
    MethodArgument read =
        type.isRecord()
            ? bean.with(ofRecord(bean.type(), this::component))
            : bean.with(new BeanModel(injected(type), null)).with(BindingOption.BY_HOST);
    open.remove(type);
    return read;
  }

  private MethodArgument component(DeclaredValue value) {
    MethodArgument member = values.read(value, true);
    if (member.source() == Source.BODY || member.source() == Source.RESOLVED) {
      values.nothingConverts(value);
    }
    return member;
  }

  /** What JAX-RS annotations ask to have injected: by field, setter and constructor. */
  List<MethodArgument> injected(Class<?> type) {
    return Stream.<AnnotatedElement>concat(
            HandlerMethod.lineage(type).stream()
                .flatMap(
                    each ->
                        Stream.concat(
                            Stream.of(each.getDeclaredFields()),
                            setters(each.getDeclaredMethods()))),
            Stream.of(type.getDeclaredConstructors())
                .flatMap(constructor -> Stream.of(constructor.getParameters())))
        .filter(
            point ->
                Stream.of(point.getAnnotations())
                    .filter(ResourceIntrospector::isJaxRsSource)
                    .anyMatch(source -> source.annotationType().getName().endsWith("Param")))
        .map(point -> injected(type, point, declared(type, point).type()))
        .toList();
  }

  MethodArgument injected(Class<?> owner, AnnotatedElement point, Type type) {
    DeclaredValue value = declared(owner, point);
    return values
        .read(
            new DeclaredValue(owner, value.name(), type, value.annotations(), value.encoded()),
            true)
        .with(BindingOption.INJECTED);
  }

  /** A body with the way to make it from a form's fields, if it is a record or a bean. */
  MethodArgument fromForm(MethodArgument body) {
    Class<?> type = body.loaded();
    if (type.isRecord()) {
      return body.with(ofRecord(type, value -> field(type, value)));
    }
    Optional<Constructor<?>> constructor =
        Stream.of(type.getDeclaredConstructors())
            .filter(each -> each.getParameterCount() == 0)
            .findAny();
    if (type.getName().matches("(java|jakarta|org\\.glassfish)\\..*")
        || constructor.isEmpty()
        || !constructor.get().trySetAccessible()) {
      return body;
    }
    Map<String, AccessibleObject> properties = new LinkedHashMap<>();
    Stream.<AccessibleObject>concat(
            setters(type.getMethods()).filter(method -> method.getName().matches("set\\p{Lu}.*")),
            Stream.of(type.getFields())
                .filter(
                    field ->
                        (field.getModifiers()
                                & (Modifier.STATIC | Modifier.FINAL | Modifier.TRANSIENT))
                            == 0))
        .filter(AccessibleObject::trySetAccessible)
        .forEach(point -> properties.putIfAbsent(declared(type, point).name(), point));
    List<AccessibleObject> points = List.copyOf(properties.values());
    return body.with(
        new BeanModel(
            points.stream()
                .map(point -> field(type, declared(type, point)).with(BindingOption.INJECTED))
                .toList(),
            factory(type, members -> filled(constructor.get().newInstance(), points, members))));
  }

  /** A member with no value keeps what the bean starts with. */
  private static Object filled(
      Object bean, List<AccessibleObject> points, @Nullable Object[] members)
      throws ReflectiveOperationException {
    for (int i = 0; i < members.length; i++) {
      if (members[i] != null && points.get(i) instanceof Field field) {
        field.set(bean, members[i]);
      } else if (members[i] != null) {
        ((Method) points.get(i)).invoke(bean, members[i]);
      }
    }
    return bean;
  }

  /** A form names a member as JSON does, and cannot set one that JSON hides. */
  private MethodArgument field(Class<?> type, DeclaredValue value) {
    if (value.annotations().stream().anyMatch(ResourceIntrospector::isJaxRsSource)) {
      return values.read(value, true);
    }
    List<AnnotatedElement> places = JsonAnnotations.places(type, value.name());
    String key =
        places.stream()
            .flatMap(place -> JsonAnnotations.name(place).stream())
            .findFirst()
            .orElse(value.name());
    boolean hidden =
        places.stream().anyMatch(JsonAnnotations::isReadOnly)
            || JsonAnnotations.values(type, "JsonIgnoreProperties", "value").anyMatch(key::equals);
    MethodArgument field = values.field(value, key, !hidden);
    return hidden ? field.with(BindingOption.INJECTED) : field;
  }

  private static BeanModel ofRecord(Type generic, Function<DeclaredValue, MethodArgument> reader) {
    Class<?> type = GenericTypes.raw(generic);
    Constructor<?> constructor = canonical(type);
    List<MethodArgument> members =
        Stream.of(type.getRecordComponents())
            .map(component -> declared(generic, fieldOf(type, component.getName()).orElseThrow()))
            .map(reader)
            .toList();
    return new BeanModel(
        members,
        factory(
            type,
            given ->
                constructor.newInstance(
                    IntStream.range(0, given.length)
                        .mapToObj(i -> given[i] == null ? members.get(i).zero() : given[i])
                        .toArray())));
  }

  private interface BeanCreator {
    Object create(@Nullable Object[] members) throws ReflectiveOperationException;
  }

  /** A constructor or setter may refuse its values, as a converter may. */
  private static Function<@Nullable Object[], Object> factory(Class<?> type, BeanCreator creator) {
    return members -> {
      try {
        return creator.create(members);
      } catch (ReflectiveOperationException e) {
        ValueConverters.throwUnlessRefusal(type, e);
        throw Problem.of(400, "The request's values are not valid together.").toException();
      }
    };
  }

  static Constructor<?> canonical(Class<?> record) {
    try {
      Constructor<?> constructor =
          record.getDeclaredConstructor(
              Stream.of(record.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new));
      constructor.trySetAccessible();
      return constructor;
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  static Optional<Field> fieldOf(Class<?> type, String name) {
    return HandlerMethod.lineage(type).stream()
        .flatMap(each -> Stream.of(each.getDeclaredFields()))
        .filter(field -> field.getName().equals(name))
        .findFirst();
  }

  private static Stream<Method> setters(Method[] methods) {
    return Stream.of(methods)
        .filter(method -> method.getParameterCount() == 1)
        .filter(method -> !method.isBridge() && !Modifier.isStatic(method.getModifiers()))
        .sorted(Comparator.comparing(Method::toString));
  }

  private static DeclaredValue declared(Type generic, AnnotatedElement point) {
    Class<?> owner = GenericTypes.raw(generic);
    String name;
    Type type;
    if (point instanceof Field field) {
      name = field.getName();
      type = field.getGenericType();
    } else if (point instanceof Method setter) {
      String property = setter.getName().replaceFirst("^set(?=.)", "");
      name = Character.toLowerCase(property.charAt(0)) + property.substring(1);
      type = setter.getGenericParameterTypes()[0];
    } else {
      name = ((Parameter) point).getName();
      type = ((Parameter) point).getParameterizedType();
    }
    int variable = List.<Type>of(owner.getTypeParameters()).indexOf(type);
    if (variable >= 0 && generic instanceof ParameterizedType filled) {
      type = filled.getActualTypeArguments()[variable];
    }
    List<Annotation> annotations = List.of(point.getAnnotations());
    return new DeclaredValue(
        owner,
        name,
        GenericTypes.resolve(type, owner),
        annotations,
        owner.isAnnotationPresent(Encoded.class));
  }
}
