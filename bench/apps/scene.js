// A 3D scene that is built, picked from and exported. It draws only once somebody clicks.
import {
  BoxGeometry,
  DirectionalLight,
  Mesh,
  MeshStandardMaterial,
  PerspectiveCamera,
  Raycaster,
  Scene,
  SphereGeometry,
  Vector2,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { finish, step } from "./drive.js";

const camera = new PerspectiveCamera(60, 1.5, 0.1, 50);
camera.position.set(1, 2, 6);
new OrbitControls(camera, document.getElementById("app")).update();
const scene = new Scene().add(
  new DirectionalLight(),
  ...[new BoxGeometry(), new SphereGeometry(2)].map((shape) => new Mesh(shape, new MeshStandardMaterial())),
);
addEventListener("dblclick", () => new WebGLRenderer().render(scene, camera));

const ray = new Raycaster();
camera.updateMatrixWorld();
ray.setFromCamera(new Vector2(0.01, 0.02), camera);
const model = JSON.stringify({
  asset: { version: "2.0" },
  scenes: [{ nodes: [0] }],
  nodes: [{ name: "lamp", translation: [1, 2, 3] }],
});
step(ray.intersectObjects(scene.children).map(({ distance, point }) => [distance, point]))
  .then(() => new GLTFLoader().parseAsync(model, ""))
  .then(({ scene: { children } }) => step([children[0].name, children[0].position]))
  .then(finish);
