// Templates, drops and a custom tag with LiquidJS.
import { Liquid, Drop, Tag } from "liquidjs";
const engine = new Liquid({
  templates: {
    row: "{{ item.name | capitalize }}={{ item.price | times: 2 | round: 1 }};",
    page: "<main>{% block body %}{% endblock %}</main>",
  },
  ownPropertyOnly: false,
});
class Shop extends Drop {
  owner() {
    return "Ann";
  }
  liquidMethodMissing(key) {
    return `no ${key}`;
  }
}
engine.registerTag(
  "stars",
  class extends Tag {
    // eslint-disable-next-line require-yield -- Liquid runs a tag as a generator.
    *render() {
      return "***";
    }
  },
);
engine.registerFilter("twice", (v) => v + v);
const text = `{% layout "page" %}{% block body %}{% for item in items reversed limit: 2 %}{{ forloop.index }}/{{ forloop.rindex0 }}{% if forloop.last %}!{% endif %} {% render "row", item: item %}{% cycle "a", "b" %}{% endfor %}
{% assign names = items | map: "name" | sort | join: "," %}{% capture c %}{{ names | twice | truncate: 12 }}{% endcapture %}{{ c }} {{ shop.owner }} {{ shop.age }} {% stars %}
{% case items.size %}{% when 3 %}three{% else %}other{% endcase %} {{ "2020-01-02T03:04:05Z" | date: "%a %b %e %H:%M" }} {% tablerow n in (1..3) cols: 2 %}{{ tablerowloop.col_first }}{% endtablerow %}{% endblock %}`;
console.log(
  await engine.parseAndRender(text, {
    shop: new Shop(),
    items: [
      { name: "tea", price: 1.26 },
      { name: "pie", price: 3 },
      { name: "jam", price: 2 },
    ],
  }),
);
try {
  engine.parseAndRenderSync("{% if %}");
} catch (e) {
  console.log(e.message);
}
