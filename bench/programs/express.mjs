// Routes and middleware with Express, over a stream in memory: nothing listens.
import express from "express";
import { createServer } from "node:http";
import { Duplex } from "node:stream";
const app = express()
  .set("query parser", "extended")
  .use(express.json(), express.urlencoded({ extended: true }), (req, res, next) => {
    res.sendDate = false;
    next();
  });
const items = express
  .Router()
  .param("id", (req, res, next, id) =>
    isNaN(id) ? next(Object.assign(new Error("bad id"), { status: 400 })) : next(),
  );
items
  .route("/:id")
  .get((req, res) =>
    res.cookie("seen", req.params.id).format({ html: () => res.send("<p>item</p>"), json: () => res.json(req.query) }),
  )
  .post((req, res) => res.status(201).json(req.body));
app
  .use("/items", items)
  .get("/old/*rest", (req, res) => res.redirect(301, `/${req.params.rest.join("-")}`))
  // eslint-disable-next-line no-unused-vars -- Express knows an error handler by its four parameters.
  .use((e, req, res, next) => res.status(e.status).type("txt").send(e.message));
const server = createServer(app);
const ask = (line, headers = "", body = "") =>
  new Promise((done) => {
    let text = "";
    const wire = new Duplex({
      read() {},
      write(chunk, _, next) {
        text += chunk;
        next();
      },
      final(next) {
        next();
        done(text);
      },
    });
    server.emit("connection", wire);
    wire.push(
      `${line} HTTP/1.1\r\nHost: shop.test\r\nConnection: close\r\n${headers}Content-Length: ${body.length}\r\n\r\n${body}`,
    );
  });
for (const request of [
  ["GET /items/1?a[b]=2", "Accept: application/json\r\n"],
  ["POST /items/1", "Content-Type: application/json\r\n", '{"n":1}'],
  ["POST /items/1", "Content-Type: application/x-www-form-urlencoded; charset=iso-8859-1\r\n", "a[]=%E9"],
  ["GET /items/x"],
  ["GET /old/a/b"],
  ["GET /nope"],
])
  console.log(await ask(...request));
