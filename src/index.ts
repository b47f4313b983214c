/**
 * The engine: everything that a game needs, and nothing that needs a browser.
 * @module escapement
 */
export { Emitter } from './components/emitter.js';
export { Acceleration, Drag, Gravity, Spin, Velocity } from './components/motion.js';
export { Transform } from './components/shape.js';
export { defineComponent, not } from './ecs/component.js';
export { EscapementError } from './errors/error.js';
export { createGame } from './game/create.js';
export { defineGame } from './game/definition.js';
export { definePlugin } from './game/plugins/define.js';
export { loadGame } from './game/plugins/load.js';
export { playReplay } from './game/replay.js';
export { verifyGame } from './game/verify.js';
export { classicColors } from './math/color.js';
/** `Math`'s functions, with the same bits on every JavaScript engine. */
export * as math from './math/index.js';
/** Vectors in the plane, as plain `{ x, y }` objects. Shapes, pointers and velocities serve as them. */
export * as vec2 from './math/vec2.js';
/** Vectors in space, as plain `{ x, y, z }` objects. */
export * as vec3 from './math/vec3.js';
export { Collider, Solid, Walker } from './systems/collision/components.js';

export type { Brush, ImagePaint, Layer, Paint, Pixels, Skin } from './components/extensions.js';
export type { Columns, Component, ComponentOptions, Field, Fields, Term, Values } from './ecs/component.js';
export type { Entity } from './ecs/entity.js';
export type { Query } from './ecs/query.js';
export type { World } from './ecs/world.js';
export type { ErrorCode } from './errors/error.js';
export type { Warning, WarningCode } from './errors/warnings.js';
export type { Assets, ImageAsset } from './game/assets.js';
export type { GameOptions } from './game/conditions.js';
export type { Data } from './input/data.js';
export type { GameDefinition } from './game/definition.js';
export type { GameInput } from './input/events.js';
export type { Game } from './game/game.js';
export type { HistoryInfo, Snapshot } from './history/history.js';
export type { Input } from './input/input.js';
export type { Pointer } from './input/pointer.js';
export type { TypedLine, TypingOptions } from './input/typing.js';
export type { Conduct, Conductor, Incoming } from './game/plugins/conduct.js';
export type { LocalScreen, Seat } from './game/plugins/seat.js';
export type { Drive, Driver, Piece, Pose } from './game/plugins/drive.js';
export type { LoadOptions } from './game/plugins/load.js';
export type {
  DebugBrush,
  ImageLayout,
  KeptState,
  LoadHost,
  Plugin,
  PanelView,
  PluginHost,
  StateHasher,
} from './game/plugins/plugin.js';
export type { ReplayOptions } from './game/replay.js';
export type { SceneChange, Scenes } from './kit/scenes.js';
export type { Sound, SoundOptions, SoundRequest } from './kit/sound.js';
export type { GameStorage } from './kit/storage.js';
export type { Verdict } from './history/verify/verdict.js';
export type { VerifyOptions } from './game/verify.js';
export type { Animator, AnimatorBody, AnimatorStep } from './loop/animator.js';
export type { Loop } from './loop/loop.js';
export type { Profiler, ProfileRow } from './loop/profiler.js';
export type { RunState } from './loop/run-control.js';
export type { SystemOrder } from './loop/schedule.js';
export type { Timer, TimerEvent, TimerListener, TimerOptions } from './loop/timer.js';
export type { Color } from './math/color.js';
export type { Easing } from './math/easing.js';
export type { Random } from './math/random.js';
export type { FileContents } from './math/text.js';
export type { Bounds, Point, Vec3 } from './math/types.js';
export type { Vec3Like } from './math/vec3-input.js';
export type { Anchor } from './shapes/anchor.js';
export type { Arc, ArcOptions } from './shapes/arc.js';
export type { Clip } from './shapes/clip.js';
export type { Factories, GroupOptions } from './shapes/factories.js';
export type { PickOptions, QueryOptions, RayHit } from './shapes/finder.js';
export type { Circle, CircleOptions, FrameOptions, Oval, Rect, RectOptions } from './shapes/framed.js';
export type { Gradient } from './shapes/gradient.js';
export type { ImageShape, ImageOptions } from './shapes/image.js';
export type { Label, LabelOptions } from './shapes/label.js';
export type { Cursor } from './shapes/layered.js';
export type { Line, LineOptions } from './shapes/line.js';
export type { MeshElement, MeshEvent, MeshFace, MeshLine, MeshPoint, StageElement } from './mesh/elements.js';
export type { Mesh } from './mesh/mesh.js';
export type { ShapeOptions } from './shapes/options.js';
export type { Blend } from './shapes/painted.js';
export type { Pen, PenOptions } from './shapes/pen.js';
export type { Polygon, PolygonOptions, Vertices } from './shapes/polygon.js';
export type { Group, Shape, ShapePointerEvent, ShapeType } from './shapes/shape.js';
export type { Camera3d, Camera3dOptions, Orbit } from './systems/projection/camera-3d.js';
export type { Camera, FollowOptions } from './systems/camera.js';
export type { MeshSettings } from './components/mesh-data.js';
export type { CollisionHandlers, Contact } from './systems/collision/contact-events.js';
export type { Contacts } from './systems/collision/contact-list.js';
export type { Tween, TweenOptions, TweenValues } from './systems/tweens/tween.js';
