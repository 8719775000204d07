import type { PackageFacts } from "../types.js";

const CLASSES = `AmbientLight BatchedMesh CompressedArrayTexture CompressedCubeTexture CompressedTexture DirectionalLight
  Float16BufferAttribute Fog FogExp2 FramebufferTexture GLBufferAttribute HemisphereLight HTMLTexture
  InstancedBufferAttribute InstancedBufferGeometry InstancedInterleavedBuffer InstancedMesh InterleavedBufferAttribute LOD
  LightProbe LightProbeGrid LineBasicMaterial LineDashedMaterial LineLoop LineSegments MeshLambertMaterial
  MeshMatcapMaterial MeshNormalMaterial MeshPhongMaterial MeshPhysicalMaterial MeshStandardMaterial MeshToonMaterial
  NodeMaterial PointLight PointsMaterial RectAreaLight ShadowMaterial SkinnedMesh SpotLight SpriteMaterial SunLight
  VideoTexture WebGL3DRenderTarget WebGLArrayRenderTarget Sprite`;

export const three: PackageFacts = {
  name: "three",
  versions: ["0.180", "0.181", "0.182", "0.183", "0.184", "0.185", "0.186", "0.187"],
  files: ["build/three.core.js", "build/three.module.js"],
  brands: CLASSES.split(/\s+/).map((name) => ({
    name: `is${name}`,
    reason:
      "A constructor sets it. The loaders pick a class by the `type` in their data, and copy no such flag from it.",
  })),
};
