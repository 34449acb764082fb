package dev.waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                     | /                     | {}
          ""                     | ""                    | {}
          ""                     | //                    | none
          ~/shop/                | shop                  | {}
          shop/cart              | /shop                 | none
          shop/cart              | /shop/cart/items      | none
          shop/cart              | /shop/car             | none
          shop/cart              | /shop/carts           | none
          shop/cart              | //cart                | none
          shop/cart              | /SHOP/Cart/           | {}
          shop/cart              | /shop/cart//          | none
          shop/cart              | /shop//cart           | none
          shop/cart              | /shop%2Fcart          | none
          shop/cart              | /sh%6Fp;a=1/cart;b    | {}
          shop                   | /shop/;jsessionid=1   | {}
          café                   | /CAF%C3%89            | {}
          go🚀                    | /go%F0%9F%9A%80       | {}
          c\\d                   | /c%5Cd                | {}
          kiosk                  | /%E2%84%AAiosk        | none
          admin                  | /adm%C4%B1n           | none
          a@b                    | /a`b                  | none
          {{x}}                  | /%7Bx%7D              | {}
          [area]                 | /%5Barea%5D           | {}
          {id}                   | /7/                   | {id=7}
          {id}                   | /7/8                  | none
          {id}                   | /                     | none
          {id}                   | /50%25%20off          | {id=50% off}
          {a}/{b}                | //2                   | none
          {a}/{b}                | /1//                  | none
          {a?}/{b?}              | /                     | {}
          {a?}/{b?}              | /1/                   | {a=1}
          {a?}/{b?}              | //2                   | none
          {a?}/{b?}              | /1/2/3                | none
          {a:int=7}/{b:int=8}    | /1                    | {a=1, b=8}
          {a=7}/end              | /1                    | none
          {a=7}/{*rest=x}        | /                     | {a=7, rest=x}
          {id}                   | /AbC                  | {id=AbC}
          {id}                   | /a%2Fb+c%3Bd;e=f      | {id=a/b+c;d}
          {id}                   | /%252E%252E           | {id=%2E%2E}
          {id}                   | /...                  | {id=...}
          {id}                   | /%2E%2E               | none
          {id}                   | /;a=1                 | none
          {a}/{b?}/{c=3}         | /1                    | {a=1, c=3}
          {a}/{b?}/{c=3}         | /1//3                 | none
          {a?}/end               | /end                  | none
          {id:int=x}             | /                     | none
          {id:int:min(1)?}       | /                     | {}
          {id:int:min(1)?}       | /0                    | none
          {id::int:}             | /1                    | {id=1}
          {at=12:30}             | /                     | {at=12:30}
          {d=a{{b}}c}            | /                     | {d=a{b}c}
          f/{*rest}              | /f/                   | {}
          f/{*rest}              | /f//                  | {rest=/}
          f/{**rest}             | /f/a;v=1//b%20c/      | {rest=a//b c/}
          f/{*rest=index}        | /f                    | {rest=index}
          f/{*rest:nonfile}      | /f                    | {}
          f/{*rest:file}         | /f                    | none
          f/{*rest:int}          | /f                    | none
          f/{*rest:regex(x/y)}   | /f/x/y                | {rest=x/y}
          {a}to{b}               | /totototo             | {a=toto, b=to}
          {a}--{b}               | /-----                | {a=--, b=-}
          {w}x{h}px              | /3x4px                | {w=3, h=4}
          v{a}.{b}               | /vv1.2                | none
          _{a}_{b}               | /_1                   | none
          {a=1}-{b=2}            | /3-                   | none
          {a}-{b}                | /1-2-3                | {a=1-2, b=3}
          {a}-{b}                | /1--                  | {a=1, b=-}
          {a}-{b}                | /-2                   | none
          {a:int}-{b}            | /1-2-3                | none
          {a=1}-{b=2}            | /                     | none
          v{n}                   | /V2                   | {n=2}
          v{n}                   | /vv2                  | none
          {n}px                  | /2pxx                 | none
          Items('{key}')         | /items(%27A%27)       | {key=A}
          {a}.{b}.{c?}           | /1.2                  | {a=1, b=2}
          {a}.{b}.{c?}           | /1.2.3                | {a=1, b=2, c=3}
          {a}.{b}.{c?}           | /1.2.                 | none
          img.{size}.{ext?}      | /myimg.s.png          | none
          {name}.{ext?}/raw      | /a/raw                | {name=a}
          {name}.{ext:int?}      | /a.b                  | none
          {name}.{ext?}          | /a..b                 | {name=a., ext=b}
          {name}.{ext?}          | /a.b.c                | {name=a.b, ext=c}
          {name}.{ext?}          | /.hidden              | {name=.hidden}
          {name}.{ext?}          | /a.                   | none
          x/.{ext?}              | /x/.a                 | {ext=a}
          x/.{ext?}              | /x                    | {}
          x/.{ext?}              | /x/a                  | none
          {v:regex((a):(b))}     | /a:b                  | {v=a:b}
          {v:regex((a)=b):file}  | /a=b                  | none
          {v:regex((?:a)+)=aa}   | /                     | {v=aa}
          {v:regex(a:b):length(3)} | /a:b                | {v=a:b}
          {v:regex([(]a\\\\)?}   | /(a%5C                | {v=(a\\}
          {v:regex(a\\):b)}      | /a):b                 | {v=a):b}
          {v:regex(ab?)}         | /                     | none
          {v:regex(a{{1,2}}/b)}  | /aa%2Fb               | {v=aa/b}
          """)
  void pathGivesValues(String template, String path, String values) {
    assertThat(RouteTemplate.parse(template).match(path).map(Object::toString).orElse("none"))
        .isEqualTo(values);
  }

  @Test
  void separateDefaultsFillParametersAndStandAlone() {
    RouteTemplate template =
        RouteTemplate.parse("{Page}/{sort}", Map.of("page", "1", "sort", "", "kind", "list"));
    assertThat(template.match("/")).contains(Map.of("Page", "1", "sort", "", "kind", "list"));
  }

  @Test
  void valuesIgnoreTheCaseOfKeysAndCannotChange() {
    Map<String, String> values = RouteTemplate.parse("{userId}/{tab?}").match("/7").orElseThrow();
    assertThat(values.get("USERID")).isEqualTo("7");
    assertThat(values.containsKey("tab")).isFalse();
    assertThat(values.size()).isEqualTo(1);
    assertThatThrownBy(values::clear).isInstanceOf(UnsupportedOperationException.class);
  }
}
