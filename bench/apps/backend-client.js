// A page that talks to a hosted database, here through a stand-in for fetch, and speaks two languages.
import { createClient } from "@supabase/supabase-js";
import axios from "axios";
import i18next from "i18next";
import { finish, step } from "./drive.js";

const echo = async (url, { method }) => Response.json([{ url: String(url), method }]);
const database = createClient(location.origin, "public", {
  global: { fetch: echo },
  auth: { persistSession: false, autoRefreshToken: false },
});
const api = axios.create({
  baseURL: "/api",
  adapter: async (config) => ({
    status: 200,
    config,
    headers: {},
    data: JSON.stringify([axios.getUri(config), config.data]),
  }),
});

i18next
  .init({
    lng: "fr",
    resources: { fr: { translation: { plant_one: "{{count}} plante", plant_other: "{{count}} plantes" } } },
  })
  .then((t) => step(t("plant", { count: 3 })))
  .then(() => database.from("plants").select("name").eq("size", "s").limit(3))
  .then(({ data }) => step(data[0].url.replace(location.origin, "")))
  .then(() => api.post("/plants", { name: "Ivy" }, { params: { dry: true } }))
  .then(({ data }) => step(data))
  .then(finish);
